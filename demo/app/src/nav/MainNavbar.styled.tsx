import styled from "@emotion/styled";

export const Sidebar = styled.aside`
  flex: none;
  width: 324px;
  padding: 16px;
  border-right: 1px solid var(--mb-color-border);
  background-color: var(--mb-color-background-primary);

  &[aria-hidden="true"] {
    display: none;
  }

  @media (max-width: 40em) {
    position: absolute;
    z-index: 2;
    width: 90vw;
    height: 100%;
  }
`;

export const NavLink = styled.a`
  display: flex;
  align-items: center;
  gap: 10px;
  padding: 8px 12px;
  border-radius: 6px;
  color: var(--mb-color-text-primary);
  font-weight: 700;
  text-decoration: none;

  &:hover,
  &[aria-current="true"] {
    color: var(--mb-color-text-brand);
    background-color: var(--mb-color-background-hover);
  }

  &:focus-visible {
    outline: 2px solid var(--mb-color-focus);
  }
`;
