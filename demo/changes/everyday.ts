// Small edits to the app as it is committed, with no migration under them.
import { type Change, replaceIn } from "./change.js";

/** An Emotion block's colour is hard-coded to its light value, so only the dark shots change. */
export const recolouredBlock = replaceIn(
  "src/dashboard/CardTitle.styled.tsx",
  "var(--mb-color-text-primary)",
  "#303d46",
);

/** Each card gets more padding at every width, so that its chart redraws and the page grows. */
export const paddedCards: Change = {
  "src/dashboard/DashCard.styled.tsx": (text) =>
    text.replace(/padding: (\d+)px/g, (_, pixels: string) => `padding: ${Number(pixels) + 4}px`),
};

/** A socket that is refused, and tried again after a random delay. Commit it, so that both sides have it. */
export const retryingSocket: Change = {
  "src/main.tsx": (text) => `${text}
(function connect() {
  const socket = new WebSocket(\`ws://\${location.host}/notifications\`);
  socket.onclose = () => setTimeout(connect, 1000 + Math.random() * 1000);
})();
`,
};
