/** `Card.tsx`, `Card.styled.tsx`, `Card.module.css`, `Card/index.tsx` and `Card/styles.css` are all Card. */
export function componentOfFile(path: string): string {
  const [name = "", folder] = path.split("/").reverse();
  const stem = name.replace(/(?<=.)\..*/, "");
  return /^(index|styles?)$/.test(stem) && folder && folder !== "src" ? folder : stem;
}
