import type { IncomingHttpHeaders } from "node:http";

export type Watcher = "prompt" | "never" | { lateMs: number };

export interface ServeOptions {
  root: string;
  watcher: Watcher;
  /** Without it, Emotion's rules have no source maps and its classes no labels. */
  emotionPlugin: boolean;
  staticFolder: string;
  /** 0 for any free port. */
  port: number;
}

export interface LoggedRequest {
  method: string;
  /** With the query string. */
  path: string;
  headers: IncomingHttpHeaders;
}

/** What the child process does on request. */
export interface Commands {
  /** Resolves to the port after the first build. */
  start(): Promise<number>;
  /** Resolves to the errors of the last build, once it matches the files on disk. */
  catchUp(): Promise<string[]>;
  /** From now on a build does not end, until `releaseBuilds`. */
  holdBuilds(): Promise<void>;
  releaseBuilds(): Promise<void>;
  /** Resolves to the names of the files that a page must load, in order. */
  buildStatic(): Promise<string[]>;
}

export interface ToChild {
  id: number;
  command: keyof Commands;
}

export type FromChild = { id: number; result: unknown } | { request: LoggedRequest };
