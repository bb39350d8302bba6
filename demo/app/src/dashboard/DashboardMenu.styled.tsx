import styled from "@emotion/styled";

export const MenuRoot = styled.div`
  position: relative;
`;

export const MenuList = styled.div`
  position: absolute;
  right: 0;
  z-index: 3;
  width: 160px;
  padding: 8px;
  border: 1px solid var(--mb-color-border);
  border-radius: 8px;
  background-color: var(--mb-color-background-primary);
`;

export const MenuItem = styled.div`
  padding: 6px 8px;
  color: var(--mb-color-text-primary);
  cursor: pointer;
`;
