import { useLocation } from "../location";
import { useSelector } from "../store";
import { Icon } from "../ui/Icon";
import { NavLink, Sidebar } from "./MainNavbar.styled";

const LINKS = [
  { to: "/", icon: "home", name: "Home" },
  { to: "/dashboard/1", icon: "dashboard", name: "Sales overview" },
  { to: "/dashboard/2", icon: "dashboard", name: "Customers and products" },
  { to: "/question/7", icon: "chart", name: "Orders by source" },
] as const;

export function MainNavbar() {
  const { path } = useLocation();
  const isOpen = useSelector((state) => state.app.isNavbarOpen);
  return (
    <Sidebar data-testid="main-navbar-root" aria-hidden={!isOpen}>
      {LINKS.map(({ to, icon, name }) => (
        <NavLink key={to} href={`.${to}`} aria-current={to === path}>
          <Icon name={icon} />
          {name}
        </NavLink>
      ))}
    </Sidebar>
  );
}
