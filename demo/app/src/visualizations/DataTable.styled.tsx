import styled from "@emotion/styled";

export const TableRoot = styled.table`
  width: 100%;
  border-spacing: 0;
  text-align: left;
`;

export const HeaderCell = styled.th`
  padding: 6px 0;
  color: var(--mb-color-text-tertiary);
  font-size: 11px;
  letter-spacing: 0.5px;
  text-transform: uppercase;
`;

export const Cell = styled.td`
  padding-top: 10px;
  padding-bottom: 10px;
  border-top: 1px solid var(--mb-color-border);
`;

export const Tag = styled.span`
  padding: 2px 8px;
  border-radius: 4px;
  color: var(--mb-color-text-brand);
  background-color: var(--mb-color-background-hover);
  font-size: 12px;
  font-weight: 700;
`;
