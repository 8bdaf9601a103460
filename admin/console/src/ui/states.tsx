import { Alert, Button, Skeleton, Stack, Text, ThemeIcon } from "@mantine/core";
import type { UseQueryResult } from "@tanstack/react-query";
import { CircleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError } from "../api/client.ts";

export function Loading(): ReactNode {
  return (
    <Stack role="status" aria-label="Loading" p="md" gap="md">
      {["40%", "100%", "90%", "70%"].map((width) => (
        <Skeleton key={width} h={18} w={width} />
      ))}
    </Stack>
  );
}

export interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  action?: ReactNode;
  color?: string;
}

export function Empty({
  icon: Icon,
  title,
  children,
  action,
  color = "gray",
}: EmptyProps): ReactNode {
  return (
    <Stack align="center" ta="center" gap={6} py={40} px="md">
      <ThemeIcon variant="light" color={color} size={44} radius="xl" mb={6}>
        <Icon size={20} />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      {children && (
        <Text c="dimmed" maw={420} mb={6}>
          {children}
        </Text>
      )}
      {action}
    </Stack>
  );
}

export function Problem({ children }: { children: ReactNode }): ReactNode {
  return (
    <Alert color="red" icon={<CircleAlert size={18} />}>
      {children}
    </Alert>
  );
}

interface LoadedProps<T> {
  query: UseQueryResult<T>;
  children(data: T): ReactNode;
}

/** Shows a query's answer, or that it is loading or has failed. */
export function Loaded<T>({ query, children }: LoadedProps<T>): ReactNode {
  const { data, error } = query;
  if (data !== undefined) {
    // What was read before stays, so that a failed refresh loses nobody's half-filled form.
    return (
      <>
        {error && <Problem>This may be out of date. {error.message}</Problem>}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading />;
  const missing = error instanceof ApiError && error.status === 404;
  const retry = (
    <Button variant="default" onClick={() => query.refetch()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <Empty
        icon={CircleAlert}
        color="red"
        title={missing ? "Not found" : "This could not be loaded"}
        action={!missing && retry}
      >
        {error.message}
      </Empty>
    </div>
  );
}
