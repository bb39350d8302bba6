import styled from "@emotion/styled";

export const EmbedFrame = styled.div`
  position: fixed;
  inset: 0;
  overflow: auto;
`;

export const Grid = styled.div`
  display: grid;
  grid-template-columns: repeat(24, minmax(0, 1fr));
  grid-auto-rows: 38px;
  gap: 16px;

  @media (max-width: 50em) {
    grid-template-columns: minmax(0, 1fr);
    grid-auto-rows: 40px;
    row-gap: 12px;
  }
`;

export const GridItem = styled.div<{ columnSpan: number; rowSpan: number }>`
  grid-column: span ${(props) => props.columnSpan};
  grid-row: span ${(props) => props.rowSpan};

  @media (max-width: 50em) {
    grid-column: auto;
  }
`;

export const TabButton = styled.button`
  margin-right: 24px;
  padding: 0 0 8px;
  border: none;
  border-bottom: 2px solid transparent;
  color: var(--mb-color-text-secondary);
  background: none;
  font-weight: 700;
  cursor: pointer;

  &:hover,
  &[aria-selected="true"] {
    border-bottom-color: var(--mb-color-brand);
    color: var(--mb-color-text-brand);
  }
`;

export const Footer = styled.footer`
  display: flex;
  justify-content: center;
  column-gap: 6px;
  padding: 24px 0;
  color: var(--mb-color-text-tertiary);
  font-size: 12px;
`;

export const FooterLink = styled.a`
  color: var(--mb-color-text-brand);
  text-decoration: none;

  &:hover {
    text-decoration-line: underline;
  }
`;
