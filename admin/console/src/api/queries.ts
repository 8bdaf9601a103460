import { QueryCache, QueryClient, type UseQueryResult, useQuery } from "@tanstack/react-query";
import { ApiError, get, type Query, withQuery } from "./client.ts";

export const SESSION_PATH = "/auth/session";

export function createQueryClient(): QueryClient {
  const client: QueryClient = new QueryClient({
    queryCache: new QueryCache({
      onError(error, { queryKey }) {
        // The session has ended: reading it again brings up the sign-in page.
        if (error instanceof ApiError && error.status === 401 && queryKey[0] !== SESSION_PATH) {
          void client.invalidateQueries({ queryKey: [SESSION_PATH] });
        }
      },
    }),
    defaultOptions: {
      // The server may be on this machine, so the browser's idea of "offline" says nothing.
      queries: { retry: false, networkMode: "always" },
      mutations: { networkMode: "always", gcTime: 0 },
    },
  });
  return client;
}

interface Options {
  /** Reads again this often while the tab is in view. */
  everyMs?: number;
  enabled?: boolean;
}

export function useGet<Answer>(
  path: string,
  query?: Query,
  { everyMs, enabled }: Options = {},
): UseQueryResult<Answer> {
  const url = withQuery(path, query);
  return useQuery({
    queryKey: [url],
    queryFn: () => get<Answer>(url),
    refetchInterval: everyMs,
    enabled,
  });
}
