import { Icon, type IconName } from "./Icon";
import { IconButtonRoot } from "./IconButton.styled";

interface Props {
  icon: IconName;
  label: string;
  onClick(): void;
  "data-testid"?: string;
}

export function IconButton({ icon, label, ...rest }: Props) {
  return (
    <IconButtonRoot type="button" aria-label={label} {...rest}>
      <Icon name={icon} />
    </IconButtonRoot>
  );
}
