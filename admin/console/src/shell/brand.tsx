import { Group, Text } from "@mantine/core";
import type { ReactNode } from "react";
import logo from "./logo.svg";

export function Brand({ surface }: { surface?: string }): ReactNode {
  return (
    <Group gap={9} wrap="nowrap" style={{ whiteSpace: "nowrap" }}>
      <img src={logo} alt="" width={26} height={26} />
      <Text size="lg" fw={680} lts="-0.02em">
        Tollgate
      </Text>
      {surface && (
        <Text c="dimmed" visibleFrom="xs" mt={2}>
          {surface}
        </Text>
      )}
    </Group>
  );
}
