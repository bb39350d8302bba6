import { UnstyledButton } from "@mantine/core";
import { Icon, type IconName } from "./Icon";
import S from "./IconButton.module.css";

interface Props {
  icon: IconName;
  label: string;
  onClick(): void;
  "data-testid"?: string;
}

export function IconButton({ icon, label, ...rest }: Props) {
  return (
    <UnstyledButton className={S.root} display="flex" p="sm" aria-label={label} {...rest}>
      <Icon name={icon} />
    </UnstyledButton>
  );
}
