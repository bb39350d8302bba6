import styled from "@emotion/styled";

export const IconButtonRoot = styled.button`
  display: flex;
  padding: 8px;
  border: none;
  border-radius: 6px;
  color: inherit;
  background-color: transparent;
  cursor: pointer;

  &:hover {
    color: var(--mb-color-text-brand);
    background-color: var(--mb-color-background-hover);
  }

  &:focus-visible {
    outline: 2px solid var(--mb-color-focus);
  }
`;
