const light = {
  brand: "#509ee3",
  focus: "#1f7ad1",
  "text-primary": "#303d46",
  "text-secondary": "#5c6870",
  "text-tertiary": "#6b767d",
  "text-brand": "#1c6bb0",
  "text-white": "#ffffff",
  "background-primary": "#ffffff",
  "background-secondary": "#f7f9fb",
  "background-hover": "#e9f3fc",
  "background-brand": "#2a76bd",
  "background-success": "#e8f5e4",
  "background-error": "#fdecec",
  border: "#e4e8eb",
  "border-strong": "#cfd6db",
  shadow: "#10273a12",
  success: "#35761d",
  error: "#bf3030",
  accent1: "#88bf4d",
  accent2: "#a989c5",
  accent3: "#f2a86f",
};

const dark: typeof light = {
  ...light,
  focus: "#8cc4f5",
  "text-primary": "#f2f3f4",
  "text-secondary": "#b4bdc4",
  "text-tertiary": "#97a2aa",
  "text-brand": "#7dbbf0",
  "background-primary": "#182229",
  "background-secondary": "#0f171c",
  "background-hover": "#1e3547",
  "background-success": "#1f3520",
  "background-error": "#40242a",
  border: "#2a363e",
  "border-strong": "#3f4d56",
  shadow: "#00000052",
  success: "#97d276",
  error: "#f59595",
};

export const palettes = { light, dark };
export type Palette = typeof light;
export type Scheme = keyof typeof palettes;
