import { useState } from "react";
import { toggleNavbar, useSelector } from "../store";
import { Icon } from "../ui/Icon";
import { IconButton } from "../ui/IconButton";
import { PrimaryButton } from "../ui/PrimaryButton.styled";
import { AppBarRoot, Avatar, HomeLink, Menu } from "./AppBar.styled";
import { NavLink } from "./MainNavbar.styled";

export function AppBar() {
  const siteName = useSelector((state) => state.settings["site-name"]);
  const user = useSelector((state) => state.currentUser);
  const [isMenuOpen, setMenuOpen] = useState(false);
  return (
    <AppBarRoot data-testid="app-bar">
      <IconButton icon="burger" label="Toggle sidebar" data-testid="sidebar-toggle" onClick={toggleNavbar} />
      <HomeLink href=".">
        <Icon name="logo" size={20} />
        {siteName}
      </HomeLink>
      <PrimaryButton aria-haspopup="menu" aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
        <Icon name="plus" size={14} />
        New
      </PrimaryButton>
      {isMenuOpen && (
        <Menu role="menu">
          <NavLink role="menuitem" href="question/7">
            <Icon name="chart" />
            Question
          </NavLink>
          <NavLink role="menuitem" href="dashboard/2">
            <Icon name="dashboard" />
            Dashboard
          </NavLink>
        </Menu>
      )}
      <Avatar>{user?.first_name[0]}</Avatar>
    </AppBarRoot>
  );
}
