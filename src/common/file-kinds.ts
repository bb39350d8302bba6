// Kinds of file in a repository, told by their paths.

export const STYLESHEET = /\.(css|scss|sass|less|pcss|styl)$/;
export const SCRIPT = /\.[cm]?[jt]sx?$/;
export const STORIES = /\.stories\.\w+$/;

/** Tests, stories, type declarations, notes and the settings of tools: nothing that an app serves or runs. */
export const NEVER_SERVED =
  /\.(spec|test|stories|cy|d)\.\w+$|(^|\/)(__tests__|__mocks__|__support__|__snapshots__|node_modules|e2e|\.github|\.vscode|\.idea)\/|(^|\/)(README|CHANGELOG|CONTRIBUTING|LICENSE|NOTES|TODO)(\.\w+)?$|\.(txt|log|snap|patch)$/i;

/** Markup that may hold `<style>` blocks. */
export const MARKUP = /\.(html?|vue|svelte|astro|mdx)$/;
export const IMAGE = /\.(png|jpe?g|gif|webp|avif|svg)$/i;
export const ASSET = /\.(png|jpe?g|gif|webp|avif|svg|ico|woff2?|ttf|otf)$/i;
