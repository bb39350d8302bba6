/** Runs inside the page. Returns its design tokens, each resolved to pixels or a colour, since many are expressions. */
export function readPageTokens(): Record<string, string> {
  const root = document.documentElement;
  const probe = root.appendChild(Object.assign(document.createElement("div"), { hidden: true }));
  const tokens: Record<string, string> = {};
  for (const name of root.computedStyleMap?.().keys() ?? []) {
    const isColour = name.startsWith("--mb-color-");
    if (!isColour && !/^--mantine-(spacing|radius|font-size)-/.test(name)) continue;
    const property = isColour ? "background-color" : "margin-left";
    const sample = probe.appendChild(document.createElement("div"));
    sample.style.setProperty(property, `var(${name})`);
    tokens[name] = getComputedStyle(sample).getPropertyValue(property);
    sample.remove();
  }
  probe.remove();
  return tokens;
}
