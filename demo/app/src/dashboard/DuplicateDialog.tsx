import { PrimaryButton } from "../ui/PrimaryButton.styled";
import { DialogRoot, DialogTitle } from "./DuplicateDialog.styled";

export function DuplicateDialog({ name, onClose }: { name: string; onClose(): void }) {
  return (
    <DialogRoot role="dialog">
      <DialogTitle>{`Copy “${name}”`}</DialogTitle>
      <PrimaryButton onClick={onClose}>Done</PrimaryButton>
    </DialogRoot>
  );
}
