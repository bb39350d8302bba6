import styled from "@emotion/styled";

export const ShellRoot = styled.div`
  position: fixed;
  inset: 0;
  display: flex;
  flex-direction: column;
`;

export const ShellBody = styled.div`
  position: relative;
  display: flex;
  flex: 1;
  min-height: 0;
`;

export const Main = styled.main`
  flex: 1;
  min-width: 0;
  overflow: auto;
`;

export const UndoList = styled.ul`
  position: fixed;
  bottom: 24px;
  left: 24px;
  z-index: 3;
  margin: 0;
  padding: 0;
  list-style: none;
`;

export const Toast = styled.li`
  margin-top: 8px;
  padding: 12px 16px;
  border-radius: 8px;
  color: var(--mb-color-background-primary);
  background-color: var(--mb-color-text-primary);
`;
