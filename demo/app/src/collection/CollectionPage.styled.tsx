import styled from "@emotion/styled";

export const ItemList = styled.ul`
  margin: 32px;
  padding: 0;
  list-style: none;
`;

export const ItemRow = styled.li`
  padding: 12px 0;
  border-bottom: 1px solid var(--mb-color-border);
  color: var(--mb-color-text-primary);
`;
