import type { PropsWithChildren } from "react";
import { useSelector } from "../store";
import { AppBar } from "./AppBar";
import { MainNavbar } from "./MainNavbar";
import { Main, ShellBody, ShellRoot, Toast, UndoList } from "./Shell.styled";

export function Shell({ children }: PropsWithChildren) {
  const toasts = useSelector((state) => state.undo);
  return (
    <ShellRoot>
      <AppBar />
      <ShellBody>
        <MainNavbar />
        <Main>{children}</Main>
      </ShellBody>
      <UndoList data-testid="undo-list">
        {toasts.map((message, index) => (
          <Toast key={index} role="status" data-testid="toast-undo">
            {message}
          </Toast>
        ))}
      </UndoList>
    </ShellRoot>
  );
}
