import type { FrameLink } from '../../../main/studio/session/view'

export interface FrameNode {
  name: string
  /** To its parent; null for a root. */
  link: FrameLink | null
  children: FrameNode[]
  /** Frames in this branch, itself included. */
  size: number
}

/** One tree for each root, the largest first. Small branches come before large ones, to stay near their parent. */
export function frameTrees(links: FrameLink[]): FrameNode[] {
  const placed = new Set<string>()
  const byName = (a: FrameNode, b: FrameNode): number => a.name.localeCompare(b.name, 'en', { numeric: true })

  function grow(name: string, link: FrameLink | null): FrameNode {
    placed.add(name)
    const children = links
      .filter(({ parent, child }) => parent === name && !placed.has(child))
      .map((below) => grow(below.child, below))
      .sort((a, b) => a.size - b.size || byName(a, b))
    return { name, link, children, size: children.reduce((sum, { size }) => sum + size, 1) }
  }

  const parents = new Set(links.map(({ parent }) => parent))
  for (const { child } of links) parents.delete(child)
  return [...parents].map((root) => grow(root, null)).sort((a, b) => b.size - a.size || byName(a, b))
}
