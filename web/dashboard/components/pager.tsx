import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Pagination } from "../types";

export const PAGE_SIZE = 20;

interface PagerProps {
  pagination: Pagination;
  onMove: (offset: number) => void;
}

export function Pager({ pagination: { offset, limit, total, has_more }, onMove }: PagerProps): JSX.Element | null {
  const back = Math.max(0, offset - limit);
  // The last entry of the last page may just have gone.
  useEffect(() => {
    if (offset > 0 && offset >= total) onMove(back);
  }, [offset, total]);
  if (total <= limit) return null;

  function move(to: number): void {
    onMove(to);
    document.querySelector("h1")?.focus();
  }
  const button = (label: string, isOpen: boolean, to: number): JSX.Element => (
    <button type="button" class="button quiet" aria-disabled={!isOpen} onClick={() => isOpen && move(to)}>
      {label}
    </button>
  );
  return (
    <nav class="toolbar" aria-label="Pages">
      {button("Newer", offset > 0, back)}
      <p class="muted small" role="status">
        {offset + 1} to {Math.min(offset + limit, total)} of {total}
      </p>
      {button("Older", has_more, offset + limit)}
    </nav>
  );
}
