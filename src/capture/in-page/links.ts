// Each function here runs inside the page, and can use nothing outside itself.

/** The addresses of the links that only lead somewhere. */
export function readLinks(): string[] {
  const links = [
    ...document.querySelectorAll<HTMLAnchorElement>("a[href]:not([download], [data-method], [data-turbo-method])"),
  ];
  const signsOut = (link: Element) => /\b(log|sign) ?(out|off)\b/i.test(`${link.textContent} ${link.ariaLabel}`);
  return links.filter((link) => typeof link.href === "string" && !signsOut(link)).map(({ href }) => href);
}

/** Has a router in the page go to an address, as the browser's own Back button would. */
export function moveTo(address: string): void {
  history.pushState(null, "", address);
  dispatchEvent(new PopStateEvent("popstate", { state: null }));
}

/** Equal for two states of a page that most likely show the same. */
export function readOutline(): string {
  return `${document.querySelectorAll("body *").length} ${document.body?.innerText}`;
}
