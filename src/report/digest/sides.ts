import type { RunFacts } from "../../model/report.js";

/** What was compared: "HEAD (1a2b3c4)" and "uncommitted changes on my-branch". */
export function sidesOf({ before, after, url }: RunFacts): { before: string; after: string } {
  const at = (name: string, commit: string | null) => (commit ? `${name} (${commit.slice(0, 7)})` : name);
  const checkout = at(after.branch ?? "HEAD", after.commit);
  const inGit = after.uncommitted ? `uncommitted changes on ${checkout}` : checkout;
  return {
    before: at(before.kind === "baseline" ? `baseline ${before.label}` : before.label, before.commit),
    after: before.kind === "url" || (after.commit === null && after.branch === null) ? url : inGit,
  };
}

export function browserOf({ browser }: RunFacts): string {
  return browser ? `${browser.name} ${browser.version} on ${browser.platform}` : "";
}

export function shardOf({ shard }: RunFacts): string {
  return shard ? `shard ${shard.index} of ${shard.total}` : "";
}
