// Skipping time removes a toast and turns a slide. The classes that went with them say that an earlier look would pay.
const onceShown = new Set<string>();

function shownClasses(): string[] {
  return [...document.querySelectorAll("[class]")]
    .filter((element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true }))
    .flatMap(({ classList }) => [...classList]);
}

export function noteShownClasses(): void {
  for (const name of shownClasses()) onceShown.add(name);
}

/** Those since the last call. What a later resize takes away did not go with time. */
export function vanishedClasses(): string[] {
  if (onceShown.size === 0) return [];
  const shown = new Set(shownClasses());
  const gone = [...onceShown].filter((name) => !shown.has(name));
  onceShown.clear();
  return gone;
}
