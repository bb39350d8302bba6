import { Box } from "@mantine/core";
import { useSelector } from "../store";
import { Notice } from "../ui/Notice";

export function NewcomerModal() {
  if (!useSelector((state) => state.currentUser?.is_qbnewb)) return null;
  return (
    <Box role="dialog" pos="fixed" inset={0} bg="background-primary" style={{ zIndex: 10 }}>
      <Notice icon="chart" title="You can explore this question without changing it." />
    </Box>
  );
}
