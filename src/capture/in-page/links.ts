// Each function here runs inside the page, and can use nothing outside itself.

/** The addresses of the links that only lead somewhere. */
export function readLinks(): string[] {
  const links = [
    ...document.querySelectorAll<HTMLAnchorElement>("a[href]:not([download], [data-method], [data-turbo-method])"),
  ];
  const signsOut = (link: Element) => /\b(log|sign) ?(out|off)\b/i.test(`${link.textContent} ${link.ariaLabel}`);
  return links.filter((link) => typeof link.href === "string" && !signsOut(link)).map(({ href }) => href);
}

/** Makes the page's router go to an address, by the same event that the Back button sends. */
export function moveTo(address: string): void {
  history.pushState(null, "", address);
  dispatchEvent(new PopStateEvent("popstate", { state: null }));
}

/** Summarises the page. Two states with the same summary most likely show the same thing. */
export function readOutline(): string {
  return `${document.querySelectorAll("body *").length} ${document.body?.innerText}`;
}
