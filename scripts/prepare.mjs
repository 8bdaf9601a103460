// npm runs this to pack, and to install from git. pnpm runs it on every install, and its own
// scripts build when they need to.
if (!process.env.npm_config_user_agent?.startsWith("pnpm") || process.env.npm_command === "pack") {
  await import("./build.mjs");
}
