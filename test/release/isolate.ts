export { isolateRun as default } from "../harness/global-setup.ts";
