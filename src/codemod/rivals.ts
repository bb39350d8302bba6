// Finds the other rules that style an element. Emotion's class came last in the page, so it won ties and lost to
// anything more specific.
import { distinct } from "../common/grouping.js";
import type { Declared } from "../migration/reading/declared.js";
import { readBlock } from "../migration/reading/emotion-block.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { ANY_PROPS, stylingOfElement } from "../migration/reading/styling.js";
import { payloadOf } from "../migration/reading/values.js";
import type { Base } from "./base.js";
import { type Component, componentsIn, filesImportedBy } from "./inventory.js";

export interface Rivals {
  /** Declarations that override Emotion's class. A style prop would override them instead. */
  winning: Declared[];
  /** Declarations that lost a tie to Emotion's class. They might win the same tie against a module's class. */
  losing: Declared[];
  /** True if the element has a class, a style or a spread that cannot be read. */
  areUnknown: boolean;
}

export type RivalFinder = (component: Component, base: Base) => Rivals;

const isPlainClass = ({ origin, when, selector }: Declared) =>
  origin === "module" && selector === "&" && !Object.keys(when).some((code) => /^([:[]|inside )/.test(code));

export function rivalFinder(tree: SourceTree): RivalFinder {
  const byFile = new Map<string, Declared[]>();
  function forDescendantsIn(file: string): Declared[] {
    const read = () =>
      componentsIn(file, tree)
        .flatMap(({ value }) => readBlock(value, ANY_PROPS).declarations)
        .filter(({ selector }) => /&.*[\s>+~]/.test(selector));
    return byFile.get(file) ?? byFile.set(file, read()).get(file)!;
  }

  return ({ id, file, uses }, base) => {
    const styledFiles = uses.flatMap((use) =>
      filesImportedBy(use.file, tree).filter((path) => path.includes(".styled.")),
    );
    const fromAncestors = distinct([file, ...styledFiles])
      .flatMap(forDescendantsIn)
      .filter(({ selector }) => {
        const subject = /__component_([\da-f]*)__\S*$/.exec(selector)?.[1];
        return subject === undefined || payloadOf(subject) === id;
      });
    const stylings = uses.map((use) => stylingOfElement(use.element, tree, use.file));
    const atUses = stylings
      .flatMap(({ declarations }) => declarations)
      .filter(({ origin }) => origin !== "emotion" && origin !== "default");
    const inBase = base.tag === undefined ? base.styling.declarations.filter(({ origin }) => origin === "emotion") : [];
    return {
      winning: [...atUses.filter((one) => !isPlainClass(one)), ...fromAncestors],
      losing: [...atUses.filter(isPlainClass), ...inBase],
      areUnknown: stylings.some(({ unread }) => unread.some((one) => /^(class |style=|spread props)/.test(one))),
    };
  };
}
