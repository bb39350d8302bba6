import styled from "@emotion/styled";

export const PrimaryButton = styled.button`
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: 6px 14px;
  border: none;
  border-radius: 6px;
  color: var(--mb-color-text-white);
  background-color: var(--mb-color-background-brand);
  font-weight: 700;
  cursor: pointer;

  &:hover {
    background-color: var(--mb-color-brand);
  }

  &:focus-visible {
    outline: 2px solid var(--mb-color-focus);
    outline-offset: 2px;
  }
`;
