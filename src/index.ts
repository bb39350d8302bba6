export { defineConfig } from "./config/define-config.js";
export type { Config, PageConfig } from "./config/schema.js";
export type { Cause, Comparison, Finding, Report } from "./model/report.js";
export { UserError } from "./common/user-error.js";
export { check, type CheckOptions, type CheckResult } from "./api.js";
