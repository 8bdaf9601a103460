import { Modal } from "@mantine/core";
import { createContext, type ReactNode, use, useEffect, useMemo, useRef, useState } from "react";
import { useLocation } from "react-router";

interface Dialog {
  /** Replaces the dialog that is open, if any. */
  open(title: string, body: ReactNode, size?: "lg" | "xl"): void;
  close(): void;
}

const DialogContext = createContext<Dialog | null>(null);

export function useDialog(): Dialog {
  const dialog = use(DialogContext);
  if (!dialog) throw new Error("A dialog needs a DialogHost above it.");
  return dialog;
}

export function DialogHost({ children }: { children: ReactNode }): ReactNode {
  const [shown, setShown] = useState<{ title: string; body: ReactNode; size?: string }>();
  const dialog = useMemo<Dialog>(
    () => ({
      open: (title, body, size) => setShown({ title, body, size }),
      close: () => setShown(undefined),
    }),
    [],
  );
  const { pathname } = useLocation();
  // A dialog belongs to the page that opened it.
  useEffect(() => dialog.close, [pathname, dialog]);

  // When one step replaces another, the button that had the focus is gone.
  const content = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (shown) content.current?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
  }, [shown]);

  return (
    <DialogContext value={dialog}>
      {children}
      <Modal
        opened={shown !== undefined}
        onClose={dialog.close}
        title={shown?.title}
        size={shown?.size ?? 480}
        padding="lg"
        // A stray click must not discard a form, or a secret that is shown once.
        closeOnClickOutside={false}
        closeButtonProps={{ "aria-label": "Close" }}
        transitionProps={{ duration: 120, exitDuration: 0 }}
        overlayProps={{ backgroundOpacity: 0.45, blur: 2 }}
        styles={{ content: { border: "1px solid var(--line)" }, title: { fontWeight: 620 } }}
      >
        <div ref={content} key={shown?.title}>
          {shown?.body}
        </div>
      </Modal>
    </DialogContext>
  );
}
