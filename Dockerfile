FROM node:24-slim AS build
WORKDIR /src
COPY . .
RUN npx -y pnpm@12 install --frozen-lockfile --ignore-scripts
RUN node scripts/build.mjs

# Only what the bundle imports at run time, at the lockfile's versions.
FROM node:24-slim AS dependencies
WORKDIR /app
COPY package.json pnpm-lock.yaml pnpm-workspace.yaml ./
RUN npx -y pnpm@12 install --frozen-lockfile --ignore-scripts --prod --filter tollgate

FROM node:24-slim
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /src/package.json ./
COPY --from=build /src/dist dist
RUN chmod 755 dist/tollgate.js && ln -s /app/dist/tollgate.js /usr/local/bin/tollgate
RUN mkdir -p /var/lib/tollgate && chown 1000:1000 /var/lib/tollgate
# Embedded mode keeps its data in .tollgate under this directory.
WORKDIR /var/lib/tollgate
# Nothing outside a container reaches its loopback. Publish 8081 and 9464 only to private networks.
ENV NODE_ENV=production \
    TOLLGATE_LISTEN_GATEWAY=0.0.0.0:8080 \
    TOLLGATE_LISTEN_ADMIN=0.0.0.0:8081 \
    TOLLGATE_LISTEN_METRICS=0.0.0.0:9464
# The image's `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8080 8081 9464
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.TOLLGATE_LISTEN_METRICS.split(':').pop() + '/readyz').then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["tollgate"]
CMD ["start"]
