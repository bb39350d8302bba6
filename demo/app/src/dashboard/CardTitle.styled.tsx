import styled from "@emotion/styled";

export const Title = styled.h3`
  flex: none;
  margin: 0;
  overflow: hidden;
  color: var(--mb-color-text-primary);
  font-size: 14px;
  font-weight: 700;
  text-overflow: ellipsis;
  white-space: nowrap;
`;
