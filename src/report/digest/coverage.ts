// Which of the changed components the pages showed. A component's script, styles and module count as one.
import { posix } from "node:path";
import { componentOfFile } from "../../common/component-name.js";
import { groupAlike } from "../../common/grouping.js";
import { counted, listed } from "../../common/text.js";
import type { ChangedFile, Report } from "../../model/report.js";

export interface CoveredComponent {
  name: string;
  /** Its changed files. */
  paths: string[];
  /** "read": no shot showed it, but the ledger accounts for its Emotion code. */
  status: "seen" | "read" | "unchecked" | "unknown";
}

export interface Coverage {
  components: CoveredComponent[];
  /** "3 of 4 changed components were rendered". */
  summary: string;
  /** The summary, followed by the components that were not checked. */
  sentence: string;
  complete: boolean;
}

export function coverageOf({ changedFiles }: Report): Coverage | undefined {
  if (changedFiles.length === 0) return undefined;
  const components = groupAlike(changedFiles, ({ path }) => [posix.dirname(path), componentOfFile(path)]).map(
    (files) => ({
      name: componentOfFile(files[0].path),
      paths: files.map(({ path }) => path),
      status: statusOf(files),
    }),
  );
  const having = (status: CoveredComponent["status"]) => components.filter((one) => one.status === status);
  const count = having("seen").length;
  const total = counted(components.length, "changed component");
  const verb = count === 1 || components.length === 1 ? "was" : "were";
  const isUnknown = having("unknown").length === components.length;
  const summary = isUnknown ? counted(changedFiles.length, "changed file") : `${count} of ${total} ${verb} rendered`;
  const clause = (label: string, some: CoveredComponent[]) =>
    some.length > 0
      ? `; ${label}: ${listed(
          some.map(({ name, paths }) => (paths.length > 1 ? posix.join(posix.dirname(paths[0]!), name) : paths[0]!)),
          5,
        )}`
      : "";
  return {
    components,
    summary,
    sentence:
      summary +
      clause("read only", having("read")) +
      clause("not checked", having("unchecked")) +
      clause("cannot tell if rendered", having("unknown")),
    complete: count === components.length,
  };
}

function statusOf(files: ChangedFile[]): CoveredComponent["status"] {
  if (files.some(({ rendered }) => rendered)) return "seen";
  if (files.every(({ read }) => read)) return "read";
  return files.some(({ rendered }) => rendered === false) ? "unchecked" : "unknown";
}
