import styled from "@emotion/styled";

export const DialogRoot = styled.div`
  position: fixed;
  top: 160px;
  left: calc(50% - 200px);
  z-index: 4;
  width: 400px;
  padding: 24px;
  border-radius: 8px;
  background-color: var(--mb-color-background-primary);
  box-shadow: 0 4px 40px var(--mb-color-shadow);
`;

export const DialogTitle = styled.h2`
  margin: 0 0 16px;
  color: var(--mb-color-text-primary);
  font-size: 17px;
`;
