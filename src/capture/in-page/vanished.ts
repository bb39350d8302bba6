// Records the classes that disappear when timers are fired early, such as a toast's. An earlier shot can then show
// them.
const onceShown = new Set<string>();

function shownClasses(): string[] {
  return [...document.querySelectorAll("[class]")]
    .filter((element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true }))
    .flatMap(({ classList }) => [...classList]);
}

export function noteShownClasses(): void {
  for (const name of shownClasses()) onceShown.add(name);
}

/** Returns the classes that vanished since the last call, so that those removed by a later resize do not count. */
export function vanishedClasses(): string[] {
  if (onceShown.size === 0) return [];
  const shown = new Set(shownClasses());
  const gone = [...onceShown].filter((name) => !shown.has(name));
  onceShown.clear();
  return gone;
}
