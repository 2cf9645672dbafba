import type { StageSnapshot } from './snapshot.js';
import { printable } from './text.js';
import { branchTitle, omittedText, stageFigures, stageTitle } from './tree.js';

/** Draws stages as a flowchart whose arrows go the way of the items. */
export function mermaidOf(stages: readonly StageSnapshot[]): string {
  const lines = ['flowchart TD'];
  let boxes = 0;

  const box = (...texts: (string | undefined)[]): string => {
    const id = `s${boxes++}`;
    lines.push(`${id}["${texts.flatMap((text) => (text ? escape(text) : [])).join('<br>')}"]`);
    return id;
  };

  /** Returns the ids of the chain's boxes. */
  const draw = (chain: readonly StageSnapshot[]): string[] => {
    const ids: string[] = [];
    for (const stage of chain) {
      const id = box(stageTitle(stage), stageFigures(stage), stage.site && printable(stage.site));
      if (ids.length > 0) lines.push(`${ids.at(-1)} --> ${id}`);
      ids.push(id);
      if (stage.blamed) lines.push(`style ${id} stroke:#d33,stroke-width:3px`);
      for (const branch of stage.branches ?? []) {
        const others = draw(branch.stages);
        const [from, to] = branch.role === 'subscriber' ? [id, others[0]] : [others.at(-1), id];
        lines.push(`${from} -->|"${escape(branchTitle(branch))}"| ${to}`);
      }
      if (stage.omitted) lines.push(`${box(omittedText(stage.omitted))} -.- ${id}`);
    }
    return ids;
  };

  if (draw(stages).length === 0) box('ended');
  return lines.join('\n  ');
}

/** Mermaid finds HTML, Markdown, icons, formulas and directives in a label, so all but plain words become entity codes. */
function escape(text: string): string {
  return text.replace(/[^\p{L}\p{N} ,./×]/gu, (char) => `#${char.codePointAt(0)};`);
}
