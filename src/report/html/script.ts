/** The page reads well without this. It adds the filter, the theme switch and the copy buttons. */
export const SCRIPT = String.raw`
const root = document.documentElement;
root.classList.add('scripted');

const filter = document.getElementById('filter');
filter.addEventListener('input', () => {
  const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  const items = [...document.querySelectorAll('[data-terms]')];
  for (const item of items) item.hidden = !words.every((word) => item.dataset.terms.toLowerCase().includes(word));
  const shown = (selector) => {
    const all = items.filter((item) => item.matches(selector));
    return all.filter((item) => !item.hidden).length + ' of ' + all.length;
  };
  const summary = shown('article') + ' divergences, ' + shown('tr') + ' endpoints';
  document.getElementById('shown').textContent = words.length > 0 ? summary : '';
});

document.getElementById('theme').addEventListener('click', () => {
  root.dataset.theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark';
});

for (const button of document.querySelectorAll('.copy')) {
  button.addEventListener('click', () => {
    const text = button.previousElementSibling;
    getSelection().selectAllChildren(text);
    navigator.clipboard?.writeText(text.textContent).then(() => (button.textContent = 'Copied'), () => {});
  });
}
`;
