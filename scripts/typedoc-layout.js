import { Comment, CommentTag, Converter, ReflectionKind } from 'typedoc';

/** The entry points: how each is imported, and what it holds. */
export const MODULES = {
  'index.ts': [
    'rxflume',
    'Everything that runs on any platform. `rxflume/schedulers` holds its schedulers alone, and `rxflume/operators` its sources and operators.',
  ],
  'src/testing/index.ts': ['rxflume/testing', 'A test subscriber, virtual time, marbles and the conformance kit.'],
  'compiler/index.ts': ['rxflume/compiler', 'The switches of the compiler for hot pipelines.'],
  'inspect/index.ts': ['rxflume/inspect', 'Snapshots of running pipelines, a watch for stalls, and metrics.'],
  'operators/node/index.ts': ['rxflume/node', 'Bridges to Node streams.'],
  'operators/threads/index.ts': ['rxflume/threads', 'A pool of worker threads, and the operators that use it.'],
  'operators/redis/index.ts': ['rxflume/redis', 'Redis Streams, read through consumer groups.'],
  'operators/rxjs/index.ts': ['rxflume/rxjs', 'Real RxJS Observables, and our operators inside an RxJS pipe.'],
};

/** The headings of the root entry point, in order, by the start of a declaration's path. */
export const FAMILIES = {
  'src/flowable/': 'Core',
  'src/protocol/': 'Core',
  'src/errors/': 'Core',
  'src/disposables/': 'Core',
  'src/drains/': 'Core',
  'src/time/': 'Core',
  'operators/sources/': 'Sources',
  'operators/transform/': 'Transform and filter',
  'operators/flatten/': 'Flatten',
  'operators/combine/': 'Combine',
  'operators/batch/': 'Batch and group',
  'operators/reduce/': 'Reduce',
  'operators/time/': 'Time',
  'operators/errors/': 'Errors and repetition',
  'operators/backpressure/': 'Backpressure',
  'operators/effects/': 'Side effects and debugging',
  'inspect/': 'Side effects and debugging',
  'operators/rxjs-names/': "RxJS's names",
  'operators/multicast/': 'Multicast',
  'src/subjects/': 'Subjects',
  'operators/rails/': 'Rails',
  'operators/consume/': 'Leaving the stream',
  'operators/text/': 'Text',
  'operators/server-events/': 'Text',
  'schedulers/': 'Schedulers',
  'src/queues/': 'Queues',
};

const HOME =
  'The reference of every export, by entry point. For guides, see the README and the `docs` folder of the repository.';

const text = (text) => [{ kind: 'text', text }];
const addTag = (reflection, tag, content) =>
  (reflection.comment ??= new Comment()).blockTags.push(new CommentTag(tag, content));
const pathOf = (reflection) => reflection.project.getSymbolIdFromReflection(reflection).packagePath;

/** Gives the lists of exports the first sentence of each one's comment. */
function summarize(reflection) {
  const parts = (reflection.comment ?? reflection.signatures?.[0].comment)?.summary ?? [];
  const end = /(?<=\.)\s/;
  const last = parts.findIndex((part) => part.kind === 'text' && end.test(part.text));
  const sentence = last < 0 ? parts : [...parts.slice(0, last), ...text(parts[last].text.split(end)[0])];
  if (sentence.length > 0) addTag(reflection, '@summary', Comment.cloneDisplayParts(sentence));
}

/** TypeDoc copies a function's comment to each overload that has none. Once is enough. */
function dropRepeats({ signatures: [first, ...overloads] = [] }) {
  const words = ({ comment }) => Comment.combineDisplayParts(comment?.summary);
  for (const overload of overloads) if (words(overload) === words(first)) overload.comment = undefined;
}

/** Of the types that are not exported, keeps those that a public signature leads to. Internal members bring the rest. */
function prune(exported, unexported, serializer) {
  const reached = new Set(exported);
  for (const reflection of reached) {
    JSON.stringify(serializer.toObject(reflection), (_, value) => {
      const target = value?.type === 'reference' && unexported.find(({ id }) => id === value.target);
      if (target) reached.add(target);
      return value;
    });
  }
  for (const reflection of unexported) if (!reached.has(reflection)) reflection.project.removeReflection(reflection);
}

/** A TypeDoc plugin that names each module as users import it, and groups the root's exports by family. */
export function load({ converter, logger, serializer }) {
  const arrange = ({ project }) => {
    const exported = [];
    const unexported = [];
    project.comment = new Comment(text(HOME), [], new Set(['@hideGroups']));
    for (const module of project.children) {
      const [name, summary] = MODULES[pathOf(module)];
      module.name = name;
      module.comment = new Comment(text(summary));
      summarize(module);
      for (const child of module.children) {
        if (child.kindOf(ReflectionKind.SomeModule)) {
          unexported.push(...child.children);
          addTag(child, '@group', text('Supporting types'));
          continue;
        }
        exported.push(child);
        summarize(child);
        dropRepeats(child);
        if (name !== 'rxflume') continue;
        const family = Object.entries(FAMILIES).find(([start]) => pathOf(child).startsWith(start))?.[1];
        if (family) addTag(child, '@group', text(family));
        else logger.warn(`${child.name} is in no family: add its folder to scripts/typedoc-layout.js`);
      }
    }
    prune(exported, unexported, serializer);
  };
  // The low priority puts this after the removal of internal members.
  converter.on(Converter.EVENT_RESOLVE_BEGIN, arrange, -1);
}
