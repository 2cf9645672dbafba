import type { BranchSnapshot, StageSnapshot } from './snapshot.js';
import { formatCount, printable } from './text.js';

/** Draws stages from the source down, with each one's branches under it. */
export function treeLines(stages: readonly StageSnapshot[], margin = ''): string[] {
  return stages.flatMap((stage) => {
    const { site, blamed, branches = [], omitted } = stage;
    const columns = [stageTitle(stage), stageFigures(stage), site && `at ${printable(site)}`, blamed && '◀'];
    const lines = [[margin + columns.filter(Boolean).join('  ')]];
    branches.forEach((branch, i) => {
      const last = i === branches.length - 1 && !omitted;
      lines.push([`${margin}${last ? '└' : '├'}─ ${branchTitle(branch)}`]);
      lines.push(treeLines(branch.stages, `${margin}${last ? ' ' : '│'}    `));
    });
    if (omitted) lines.push([`${margin}└─ ${omittedText(omitted)}`]);
    return lines.flat();
  });
}

export function stageTitle({ name, label }: StageSnapshot): string {
  return printable(label === undefined ? name : `${name} ${JSON.stringify(label)}`);
}

export function stageFigures({ demand, waiting, running, limit, ended, repeated }: StageSnapshot): string {
  const figures: string[] = [];
  if (ended) figures.push('ended');
  else if (demand !== undefined) figures.push(`demand ${formatCount(demand)}`);
  if (waiting !== 0) figures.push(`${formatCount(waiting)} waiting`);
  if (running !== undefined) {
    figures.push(`${formatCount(running)}${limit === 'unbounded' ? '' : ` of ${formatCount(limit!)}`} running`);
  }
  if (repeated) figures.push('shared');
  return figures.join(', ');
}

export function branchTitle({ role, position, count }: BranchSnapshot): string {
  const name = role === 'subscriber' ? 'other subscriber' : role;
  return `${name}${position ? ` ${position}` : ''}${count > 1 ? ` ×${formatCount(count)}` : ''}`;
}

export function omittedText({ branches, waiting }: NonNullable<StageSnapshot['omitted']>): string {
  return `${formatCount(branches)} more${waiting === 0 ? '' : `, ${formatCount(waiting)} waiting`}`;
}
