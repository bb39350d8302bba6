/** Runs inside the page. */
export function readPage(): { isBlank: boolean; asksForPassword: boolean; hasOverlay: boolean } {
  const overlays = "vite-error-overlay, #webpack-dev-server-client-overlay, #rspack-dev-server-client-overlay";
  const drawsSomething = (element: Element) => element.clientHeight > 0 || element.shadowRoot !== null;
  return {
    isBlank: !document.body?.innerText.trim() && ![...document.querySelectorAll("body *")].some(drawsSomething),
    asksForPassword: document.querySelector('input[type="password"], input[autocomplete~="username"]') !== null,
    hasOverlay: document.querySelector(overlays) !== null,
  };
}
