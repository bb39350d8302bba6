import { useMediaQuery } from "@mantine/hooks";
import { bootstrap } from "../bootstrap";
import { useLocation } from "../location";
import { useSelector } from "../store";
import type { Scheme } from "./colors";

const PUBLIC_THEMES: Record<string, Scheme> = { night: "dark", dark: "dark", light: "light", transparent: "light" };

export function useScheme(): Scheme {
  const { path, hash } = useLocation();
  const setting = useSelector((state) => state.settings["color-scheme"]);
  const prefersDark = useMediaQuery("(prefers-color-scheme: dark)", false, { getInitialValueInEffect: false });

  const forced = path.startsWith("/public/") && PUBLIC_THEMES[hash.get("theme") ?? "light"];
  if (forced) return forced;
  if (setting === "light" || setting === "dark") return setting;
  return prefersDark && !bootstrap.faults.alwaysLight ? "dark" : "light";
}
