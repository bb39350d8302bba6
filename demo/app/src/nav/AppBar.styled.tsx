import styled from "@emotion/styled";

export const AppBarRoot = styled.header`
  position: relative;
  display: flex;
  flex: none;
  align-items: center;
  gap: 12px;
  height: 52px;
  padding: 0 16px;
  border-bottom: 1px solid var(--mb-color-border);
  color: var(--mb-color-text-secondary);
  background-color: var(--mb-color-background-primary);
`;

export const HomeLink = styled.a`
  display: flex;
  align-items: center;
  gap: 8px;
  margin-right: auto;
  color: var(--mb-color-text-brand);
  font-size: 17px;
  font-weight: 900;
  text-decoration: none;
`;

export const Avatar = styled.div`
  width: 32px;
  border-radius: 50%;
  color: var(--mb-color-text-brand);
  background-color: var(--mb-color-background-hover);
  font-weight: 700;
  line-height: 32px;
  text-align: center;
`;

export const Menu = styled.div`
  position: absolute;
  top: 48px;
  right: 60px;
  z-index: 3;
  width: 200px;
  padding: 8px;
  border: 1px solid var(--mb-color-border);
  border-radius: 8px;
  background-color: var(--mb-color-background-primary);
  box-shadow: 0 4px 20px var(--mb-color-shadow);
`;
