// Works out the whole conversion in memory. Nothing here writes a file.
import { distinct, groupBy } from "../common/grouping.js";
import { sourceTree } from "../migration/reading/source-tree.js";
import type { Repository } from "../migration/repository.js";
import { type ClassOfElement, writeClasses } from "./classes.js";
import { readConventions } from "./conventions.js";
import { CssModule, modulePathOf } from "./css-module.js";
import { removeDeadCode, type Texts } from "./dead-code.js";
import { type Component, componentsIn, filesImportedBy, findNeighbours, linkComponents } from "./inventory.js";
import { checkColours } from "./module-syntax.js";
import { type Form, makeRecipe, type Recipe } from "./recipe.js";
import { rewriteUse } from "./rewrite-use.js";
import { rivalFinder } from "./rivals.js";
import { endOfLineIn, ScriptEdit } from "./script-edit.js";
import { leave, Unconvertible } from "./unconvertible.js";

export interface Choices {
  snaps: boolean;
  /** The form for each component, by id. A component that is not listed gets the first form. */
  forms: ReadonlyMap<string, Form>;
  /** The components that a check has put back, each with the reason. */
  putBack: ReadonlyMap<string, string>;
}

export interface Converted {
  recipe: Recipe;
  classes: ClassOfElement[];
  /** The component, preceded by the components that it extends and replaces. */
  layers: Component[];
}

export interface Plan {
  texts: Texts;
  converted: Map<Component, Converted>;
  /** The components that stay as they are, each with the reason. */
  left: Map<Component, string>;
}

export type Codemod = Awaited<ReturnType<typeof openCodemod>>;

/** Every file is read once, so each plan starts from the tree as it was found. */
export async function openCodemod(files: string[], repository: Repository) {
  const tree = sourceTree(repository, [], "after");
  const components = files.flatMap((file) => componentsIn(file, tree));
  const homes = distinct(components.map(({ file }) => file));
  const near = distinct([...homes, ...homes.flatMap((file) => filesImportedBy(file, tree))]);
  const styleFiles = near.filter(
    (file) => /\.styled\.\w+$/.test(file) || (!homes.includes(file) && tree.read(file)!.includes("@emotion/")),
  );
  const [neighbours, conventions] = await Promise.all([
    findNeighbours(distinct([...homes, ...styleFiles]), repository, tree),
    readConventions(near, repository, tree),
  ]);
  linkComponents(components, tree, neighbours);

  const rivalsOf = rivalFinder(tree);

  const modulesIn = (modules: Map<string, CssModule>) => (file: string) => {
    const path = modulePathOf(file);
    return modules.get(path) ?? modules.set(path, new CssModule(path, tree)).get(path)!;
  };

  /** Converts those that are not in `left`, and returns the reasons of the ones that fail. */
  function attempt(left: Map<Component, string>, { snaps, forms }: Choices) {
    const [modules, edits] = [new Map<string, CssModule>(), new Map<string, ScriptEdit>()];
    const [converted, failed] = [new Map<Component, Converted>(), new Map<Component, string>()];
    const going = new Map(components.filter((one) => !left.has(one)).map((one) => [one.id, one]));
    const layersOf = (component: Component): Component[] => {
      const base = [...going.values()].find(({ extenders }) => extenders.includes(component));
      return [...(base ? layersOf(base) : []), component];
    };
    const moduleOf = modulesIn(modules);
    const editOf = (file: string) =>
      edits.get(file) ?? edits.set(file, new ScriptEdit(file, tree, [...going.values()])).get(file)!;

    for (const component of going.values()) {
      try {
        refuseIfHeld(component, left);
        const layers = layersOf(component);
        const recipe = makeRecipe(layers, forms.get(component.id) ?? "props", {
          tree,
          conventions,
          snaps,
          rivalsOf,
        });
        for (const { value } of recipe.styles) checkColours(value, conventions);
        // A component that is only extended produces no output. It must still fail here if its styles cannot be
        // written.
        const writing = { tree, conventions, converted: (id: string) => going.get(id) };
        const classes = writeClasses(component, recipe, {
          ...writing,
          moduleOf: component.uses.length > 0 ? moduleOf : modulesIn(new Map()),
        });
        for (const use of component.uses) {
          if (tree.read(use.file)!.includes("\uFFFD")) leave(`is used in ${use.file}, which is not UTF-8`);
          rewriteUse(use, recipe, classes, { edit: editOf(use.file), tree, conventions });
        }
        converted.set(component, { recipe, classes, layers });
      } catch (error) {
        if (!(error instanceof Unconvertible)) throw error;
        failed.set(component, error.message);
      }
    }
    // A component that failed with its base's styles merged in may still work as a class on that base.
    const own = [...failed].filter(
      ([component]) =>
        !layersOf(component)
          .slice(0, -1)
          .some((base) => failed.has(base)),
    );
    return { modules, edits, converted, failed: own };
  }

  function plan(choices: Choices): Plan {
    const left = new Map(
      components.flatMap((one) => {
        const reason =
          one.obstacle ??
          choices.putBack.get(one.id) ??
          (tree.read(one.file)!.includes("\uFFFD") ? "is in a file that is not UTF-8" : undefined);
        return reason ? [[one, reason]] : [];
      }),
    );
    for (;;) {
      const { modules, edits, converted, failed } = attempt(left, choices);
      for (const [component, reason] of failed) left.set(component, reason);
      if (failed.length > 0) continue;
      const texts: Texts = new Map([...edits].map(([file, edit]) => [file, edit.finish()]));
      removeDeadCode(texts, [...converted.keys()], styleFiles, tree, neighbours);
      const byModule = groupBy(near, modulePathOf);
      for (const [path, module] of modules) {
        const text = module.text(endOfLineIn(tree.read(byModule.get(path)?.[0] ?? homes[0]!)!));
        if (text) texts.set(path, text);
      }
      return { texts, converted, left };
    }
  }

  return { components, tree, plan };
}

/** A component can be removed only if everything that extends or selects it is converted too. */
function refuseIfHeld({ extenders, selectors }: Component, left: Map<Component, string>): void {
  const [extender, selector] = [extenders, selectors].map((others) => others.find((one) => left.has(one)));
  if (extender) leave(`is extended by ${extender.name}, which stays`);
  if (selector) leave(`is in a selector of ${selector.name}, which stays`);
  if (selectors[0] && extenders[0]) leave(`is both extended and in a selector of ${selectors[0].name}`);
}
