import styled from "@emotion/styled";

export const TrendRoot = styled.div`
  display: flex;
  flex-direction: column;
  justify-content: space-between;
  height: 100%;
`;

export const Value = styled.div`
  font-size: 32px;
  font-weight: 900;
  line-height: 44px;
`;

export const Comparison = styled.div`
  display: flex;
  align-items: center;
  gap: 8px;
  color: var(--mb-color-text-secondary);
  font-size: 12px;
`;

export const Badge = styled.span<{ isUp: boolean }>`
  display: flex;
  align-items: center;
  gap: 4px;
  padding: 2px 8px;
  border-radius: 6px;
  color: var(--mb-color-${(props) => (props.isUp ? "success" : "error")});
  background-color: var(--mb-color-background-${(props) => (props.isUp ? "success" : "error")});
  font-weight: 700;
`;
