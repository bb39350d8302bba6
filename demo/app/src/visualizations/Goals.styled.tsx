import styled from "@emotion/styled";

export const GoalList = styled.div`
  display: flex;
  flex-direction: column;
  gap: 24px;
  padding-top: 12px;
`;

export const Goal = styled.div`
  display: flex;
  align-items: center;
  gap: 16px;
`;

export const GoalLabel = styled.div`
  width: 190px;
  overflow: hidden;
  color: var(--mb-color-text-secondary);
  white-space: nowrap;

  @media (min-width: 60em) {
    width: 240px;
  }
`;

export const Track = styled.div`
  flex: 1;
  overflow: hidden;
  border-radius: 4px;
  background-color: var(--mb-color-border);
`;

export const Fill = styled.div<{ percent: number }>`
  width: ${(props) => props.percent}%;
  height: 10px;
  background-color: var(--mb-color-accent1);
`;

export const Percent = styled.div`
  width: 40px;
  font-weight: 700;
  text-align: right;
`;
