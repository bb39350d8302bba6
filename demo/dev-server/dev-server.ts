import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Commands, FromChild, LoggedRequest, ServeOptions, ToChild } from "./messages.js";

/** The rspack dev server, in a process of its own so that builds never stall the backend or a spec. */
export class DevServer {
  readonly requests: LoggedRequest[] = [];
  readonly #options: ServeOptions;
  #child?: ChildProcess;
  #staticFiles?: Promise<string[]>;
  #nextId = 0;

  constructor(options: Omit<ServeOptions, "port">) {
    this.#options = { ...options, port: 0 };
  }

  get url(): string {
    return `http://127.0.0.1:${this.#options.port}`;
  }

  /** Waits for the first build. After a `stop`, it comes back on the same port. */
  async start(): Promise<void> {
    if (this.#child) return;
    const child = fork(join(import.meta.dirname, "serve.ts"), [JSON.stringify(this.#options)], {
      cwd: import.meta.dirname,
      execArgv: ["--import", "tsx"],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
      // Out of reach of Ctrl-C, like a server in another terminal. It exits when the channel to this process closes.
      detached: true,
    });
    this.#child = child;
    child.on("message", (message: FromChild) => "request" in message && this.requests.push(message.request));
    child.once("exit", () => (this.#child = undefined));
    this.#options.port = await this.#ask("start");
  }

  async stop(): Promise<void> {
    if (!this.#child) return;
    const exited = once(this.#child, "exit");
    this.#child.kill("SIGKILL");
    await exited;
  }

  /** Builds what is on disk now, whatever the watcher has noticed, and gives the compile errors. */
  catchUp(): Promise<string[]> {
    return this.#ask("catchUp");
  }

  /** Keeps each build from ending until `releaseBuilds` or `catchUp`, and so keeps a run's changes set aside. */
  holdBuilds(): Promise<void> {
    return this.#ask("holdBuilds");
  }

  releaseBuilds(): Promise<void> {
    return this.#ask("releaseBuilds");
  }

  /** A build with hashed names and no hot client, made on first use and never again. */
  async staticBuild(): Promise<{ folder: string; files: string[] }> {
    this.#staticFiles ??= this.#ask("buildStatic");
    return { folder: this.#options.staticFolder, files: await this.#staticFiles };
  }

  #ask<Name extends keyof Commands>(command: Name): Promise<Awaited<ReturnType<Commands[Name]>>> {
    const child = this.#child;
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(`The demo's dev server is not running, so "${command}" failed.`));
      if (!child) return fail();
      const listen = (message: FromChild) => {
        if (!("id" in message) || message.id !== id) return;
        child.off("message", listen).off("exit", fail);
        resolve(message.result as Awaited<ReturnType<Commands[Name]>>);
      };
      child.on("message", listen).once("exit", fail);
      child.send({ id, command } satisfies ToChild, (error) => error && fail());
    });
  }
}
