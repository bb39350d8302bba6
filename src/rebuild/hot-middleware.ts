// webpack's hot middleware, which Storybook's webpack builder uses, reports builds on an event stream.
import { z } from "zod";
import { parseJson } from "../common/json.js";
import { ask, type SocketOptions } from "./connection.js";

export const HOT_MIDDLEWARE_PATH = "/__webpack_hmr";

const Event = z.object({
  action: z.enum(["building", "built", "sync"]),
  hash: z.string().optional(),
  errors: z.array(z.unknown()).default([]),
});

/** As `openSocket`, with each event turned into the messages that a dev server's socket would send. */
export function openBuildStream(
  url: URL,
  { onMessage, onLost }: SocketOptions,
  signal: AbortSignal,
): Promise<(() => void) | undefined> {
  const closed = new AbortController();
  const close = () => closed.abort();
  signal.addEventListener("abort", close);
  return new Promise((resolve) => {
    let isOpen = false;
    const reading = ask(
      url,
      { headers: { accept: "text/event-stream" }, signal: closed.signal, isEndless: true },
      async ({ headers, body }) => {
        if (!String(headers["content-type"]).startsWith("text/event-stream")) return;
        signal.removeEventListener("abort", close);
        isOpen = true;
        // The stream is silent until a build ends, but its existence already identifies the server.
        onMessage({ type: "hot" });
        resolve(close);
        let unfinished = "";
        for await (const chunk of body.setEncoding("utf8")) {
          const lines = (unfinished + chunk).split("\n");
          unfinished = lines.pop()!;
          for (const line of lines) messagesFor(parseJson(line.replace(/^data:/, ""))).forEach(onMessage);
        }
      },
    );
    void reading.catch(() => {}).then(() => (isOpen && !closed.signal.aborted ? onLost() : resolve(undefined)));
  });
}

function messagesFor(data: unknown): object[] {
  const event = Event.safeParse(data).data;
  if (!event) return [];
  if (event.action === "building") return [{ type: "invalid" }];
  return [
    { type: "hash", data: event.hash },
    event.errors.length > 0 ? { type: "errors", data: event.errors } : { type: "ok" },
  ];
}
