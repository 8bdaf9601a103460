import {
  ActionIcon,
  Avatar,
  Button,
  Menu,
  Text,
  useComputedColorScheme,
  useMantineColorScheme,
} from "@mantine/core";
import { ChevronDown, LogOut, Moon, Sun, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { announce } from "../ui/actions.tsx";
import { inWords } from "../ui/format.ts";
import { signOut, useSession } from "./session.ts";

export function SchemeButton(): ReactNode {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === "dark" ? "light" : "dark";
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      size="lg"
      aria-label={`Switch to ${other} theme`}
      onClick={() => setColorScheme(other)}
    >
      {other === "dark" ? <Moon size={18} /> : <Sun size={18} />}
    </ActionIcon>
  );
}

export function UserMenu(): ReactNode {
  const { user } = useSession();
  if (!user) return null;
  return (
    <Menu position="bottom-end" shadow="md" width={240} withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button
          variant="subtle"
          color="gray"
          px={6}
          aria-label={`Account menu of ${user.name}`}
          rightSection={<ChevronDown size={14} />}
        >
          <Avatar component="span" size={26} color="indigo">
            <UserRound size={15} />
          </Avatar>
          <Text span ml={8} maw={160} fw={500} truncate visibleFrom="xs">
            {user.name}
          </Text>
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{[inWords(user.role), user.email].filter(Boolean).join(" · ")}</Menu.Label>
        {!user.guest && (
          <Menu.Item component={Link} to="/account" leftSection={<UserRound size={16} />}>
            Your account
          </Menu.Item>
        )}
        <Menu.Item
          leftSection={<LogOut size={16} />}
          onClick={() => signOut().catch((error: Error) => announce(error.message, "red"))}
        >
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
