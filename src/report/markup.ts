import { printable } from "../common/text.js";

/** HTML or XML that is safe to emit. Any plain string put into a template is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** A template tag. The template's own line breaks and indentation become one space, or nothing between two tags. */
export function markup(template: TemplateStringsArray, ...values: Content[]): Markup {
  const compact = (part: string) => part.replace(/>\n\s*</g, "><").replace(/\n\s*/g, " ");
  return new Markup(template.map((part, index) => compact(part) + sourceOf(values[index])).join(""));
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  if (content === false || content === null || content === undefined) return "";
  return (
    printable(String(content).replaceAll("\r\n", "\n"))
      // XML cannot hold these at all, not even as entities.
      .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
      .replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character)
  );
}
