// Shows the diagnostic report, so that the user sees what they would share, and copies it.
import { Check, Copy } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { attempt } from '../notices/toasts.ts';
import './report.css';
import { diagnosticReport } from './report.ts';

export function ReportDialog(): VNode {
  const [report] = useState(diagnosticReport);
  const [copied, setCopied] = useState(false);
  const copy = (): void =>
    attempt('The report was not copied. Select its text and copy that', () =>
      navigator.clipboard.writeText(report).then(() => setCopied(true)),
    );
  return (
    <Dialog title="Diagnostic report" wide>
      <p class="muted">Add this to a bug report. Raystep sends it nowhere.</p>
      <textarea class="report" aria-label="Report" readOnly rows={14} value={report} />
      <div class="cluster">
        <Button label={copied ? 'Copied' : 'Copy'} icon={copied ? Check : Copy} look="primary" onClick={copy} />
      </div>
    </Dialog>
  );
}
