export function wholeNumber(flag: string, text: string, least: number, most = Infinity): number {
  const value = Number(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Error(
    `--${flag} must be a whole number from ${least}${most < Infinity ? ` to ${most}` : ""}, not "${text}".`,
  );
}
