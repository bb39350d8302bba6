import type { Bootstrap } from "./api/types";

function readGlobal<Value>(name: string): Value {
  const value = JSON.parse(document.getElementById(`_metabase${name}`)?.textContent ?? "null");
  Object.assign(window, { [`Metabase${name}`]: value });
  return value;
}

export const bootstrap = readGlobal<Bootstrap>("Bootstrap");
export const initialColorScheme = readGlobal<string | null>("UserColorScheme");
export const nonce = readGlobal<string>("Nonce");
readGlobal("UserLocalization");
readGlobal("SiteLocalization");
