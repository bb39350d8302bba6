import { useState } from "react";
import { request } from "../api/client";
import { IconButton } from "../ui/IconButton";
import { MenuItem, MenuList, MenuRoot } from "./DashboardMenu.styled";
import { DuplicateDialog } from "./DuplicateDialog";

/** Like many in Metabase, its button does not say that it opens a menu. Its first item deletes without asking. */
export function DashboardMenu({ id, name }: { id: number; name: string }) {
  const [open, setOpen] = useState<"menu" | "dialog">();
  return (
    <MenuRoot onKeyDown={({ key }) => key === "Escape" && setOpen(undefined)}>
      <IconButton icon="chevron" label="More" onClick={() => setOpen(open ? undefined : "menu")} />
      {open === "menu" && (
        <MenuList>
          <MenuItem onClick={() => request("DELETE", `dashboard/${id}`).catch(() => setOpen(undefined))}>
            Delete
          </MenuItem>
          <MenuItem onClick={() => setOpen("dialog")}>Make a copy</MenuItem>
        </MenuList>
      )}
      {open === "dialog" && <DuplicateDialog name={name} onClose={() => setOpen(undefined)} />}
    </MenuRoot>
  );
}
