import { Button } from "@mantine/core";
import { CircleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { Empty } from "../ui/states.tsx";

/** Keeps the navigation when a page fails, as when an upgrade has replaced the charts' file. */
export class CrashBoundary extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    const reload = (
      <Button variant="default" onClick={() => location.reload()}>
        Reload
      </Button>
    );
    return (
      <Empty icon={CircleAlert} color="red" title="This page could not be shown" action={reload} />
    );
  }
}
