import styled from "@emotion/styled";

export const DashCardRoot = styled.div`
  display: flex;
  flex-direction: column;
  gap: 8px;
  height: 100%;
  padding: 16px;
  border: 1px solid var(--mb-color-border);
  border-radius: 8px;
  background-color: var(--mb-color-background-primary);
  box-shadow: 0 1px 3px var(--mb-color-shadow);

  @media (min-width: 60em) {
    padding-inline: 24px;
  }
`;
