// Gives the members that TypeScript calls `private` short names, which a minifier cannot, since it sees no types.
import { readFileSync } from 'node:fs';
import { walk, withEdits } from './syntax.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/**
 * A plugin that renames private members, class by class. The type checker sees to it that only a class's own body names
 * them. A member is renamed only if every mention of its name there is plainly on `this`.
 */
export function shortPrivates() {
  return {
    name: 'short-privates',
    transform: {
      filter: { id: { include: /\.ts$/, exclude: /\/(node_modules|overlay\/node)\// }, code: /\bclass\b/ },
      handler(code, id) {
        const typed = classesIn(this.parse(readFileSync(id, 'utf8'), { lang: 'ts' }));
        const edits = [...classesIn(this.parse(code))].flatMap(([name, node]) => {
          if (!typed.has(name)) return [];
          const needless = needlessFields(node, typed.get(name));
          const isInNeedless = ({ start }) => needless.some((field) => field.start === start);
          return [...needless, ...renamings(node, privateNames(typed.get(name))).filter((edit) => !isInNeedless(edit))];
        });
        return withEdits(code, edits);
      },
    },
  };
}

/** A file's classes by name. One that extends another is left out, or the short names of the two would clash. */
function classesIn(program) {
  const nodes = program.body.map((statement) => statement.declaration ?? statement);
  const classes = nodes.filter(({ type, id, superClass }) => type === 'ClassDeclaration' && id && !superClass);
  return new Map(classes.map((node) => [node.id.name, node]));
}

function parameterProperties({ body }) {
  const parameters = body.body.find(({ kind }) => kind === 'constructor')?.value.params ?? [];
  return parameters.filter(({ type }) => type === 'TSParameterProperty');
}

const nameOf = ({ key, parameter }) => (key ?? parameter.left ?? parameter).name;

/** The compiler declares a field for each parameter property, though the constructor begins by setting it. */
function needlessFields({ body }, typedClass) {
  const names = parameterProperties(typedClass).map(nameOf);
  return body.body.filter((each) => each.type === 'PropertyDefinition' && !each.value && names.includes(each.key.name));
}

function privateNames(typedClass) {
  return [...typedClass.body.body, ...parameterProperties(typedClass)]
    .filter((each) => each.accessibility === 'private' && each.kind !== 'constructor' && !each.static && !each.computed)
    .map(nameOf);
}

function renamings(classNode, names) {
  const { mentions, doubtful, isDynamic } = mentionsIn(classNode);
  if (isDynamic) return [];
  // A member that its class never uses is there for someone else, as `toJSON` is.
  const isSafe = (name) => !doubtful.has(name) && mentions.some((each) => each.name === name && each.isUse);
  const safe = [...new Set(names)].filter(isSafe).slice(0, LETTERS.length);
  return mentions
    .filter(({ name }) => safe.includes(name))
    .map(({ name, start, end, isShorthand }) => {
      const short = `$${LETTERS[safe.indexOf(name)]}`;
      return { start, end, text: isShorthand ? [short, name].join(': ') : short };
    });
}

/** Where a class names its own members, which names it may be using on another instance, and if it computes any. */
function mentionsIn(classNode) {
  const [mentions, doubtful] = [[], new Set()];
  let isDynamic = false;
  const mention = ({ name, start, end }, more) => mentions.push({ name, start, end, isUse: true, ...more });

  const read = (root, isOwnThis) => {
    const isThis = (node) => isOwnThis && node?.type === 'ThisExpression';
    walk(root, (node, parent) => {
      if (isOwnThis && node !== root && /^(Function|Class)(Declaration|Expression)$/.test(node.type)) {
        read(node, false);
        return false;
      }
      if (node.type === 'MemberExpression') {
        if (node.computed) isDynamic ||= isThis(node.object);
        else if (isThis(node.object) && node.property.type === 'Identifier') mention(node.property);
        else doubtful.add(node.property.name);
      } else if (node.type === 'ObjectPattern') {
        const isOwn = isThis(parent.init ?? (parent.type === 'AssignmentExpression' ? parent.right : undefined));
        for (const { key, computed, shorthand } of node.properties) {
          if (!key || computed) isDynamic ||= isOwn;
          else if (isOwn && key.type === 'Identifier') mention(key, { isShorthand: shorthand });
          else doubtful.add(key.name);
        }
      } else if (node.type === 'Literal') doubtful.add(node.value);
      else if (node.type === 'SpreadElement') isDynamic ||= isThis(node.argument);
      else if (node.type === 'CallExpression') {
        isDynamic ||= /^(Object|Reflect)$/.test(node.callee.object?.name) && node.arguments.some(isThis);
      }
      return true;
    });
  };

  for (const member of classNode.body.body) {
    const isInstance = member.static === false;
    if (isInstance && !member.computed && member.key.type === 'Identifier') mention(member.key, { isUse: false });
    if (!isInstance || member.computed) read(member, false);
    else if (member.value) read(member.type === 'MethodDefinition' ? member.value : { ...member, key: null }, true);
  }
  return { mentions, doubtful, isDynamic };
}
