import { Title } from "./CardTitle.styled";

export function CardTitle({ children }: { children: string }) {
  return <Title>{children}</Title>;
}
