import styled from "@emotion/styled";

export const FilterBarRoot = styled.div`
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
  padding: 16px 0;
  color: var(--mb-color-text-secondary);
`;

export const Pill = styled.button`
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 4px 12px;
  border: 1px solid var(--mb-color-border-strong);
  border-radius: 40px;
  color: inherit;
  background-color: transparent;
  cursor: pointer;

  &:hover {
    color: var(--mb-color-text-brand);
  }

  &:focus-visible {
    outline: none;
    box-shadow: 0 0 0 2px var(--mb-color-focus);
  }
`;

export const Dot = styled.span`
  width: 6px;
  height: 6px;
  border-radius: 50%;
  background-color: var(--mb-color-brand);
`;

export const FilterValue = styled.b`
  font-weight: 700;
`;
