import '@vscode/codicons/dist/codicon.css';
import { render } from 'preact';
import { PreviewPage } from './preview-page';
import { RunPage } from './run-page';
import './styles/page.css';
import './styles/explanation.css';
import './styles/charts.css';
import './styles/pictures.css';
import './styles/table.css';
import './styles/layout.css';

render(
  document.body.dataset.page === 'preview' ? <PreviewPage /> : <RunPage />,
  document.body.appendChild(document.createElement('div')),
);
