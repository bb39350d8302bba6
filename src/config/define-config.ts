import type { Config } from "./schema.js";

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}
