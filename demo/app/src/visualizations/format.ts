export function formatNumber(value: number, prefix = "", notation: "standard" | "compact" = "standard") {
  return prefix + value.toLocaleString("en-US", { notation });
}
