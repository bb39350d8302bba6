import styled from "@emotion/styled";

export const PageWidth = styled.div`
  width: 100%;
  max-width: 1096px;
  margin: 0 auto;
  padding: 0 24px;

  @media (max-width: 40em) {
    padding: 0 16px;
  }
`;
