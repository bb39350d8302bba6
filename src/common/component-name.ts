/** `Card.tsx`, `Card.styled.tsx`, `Card.module.css` and `Card/index.tsx` are all Card. */
export function componentOfFile(path: string): string {
  const [name = "", folder] = path.split("/").reverse();
  const stem = name.replace(/(?<=.)\..*/, "");
  return stem === "index" && folder ? folder : stem;
}
