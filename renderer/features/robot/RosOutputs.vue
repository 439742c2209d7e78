<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue'
import type { SessionView } from '../../../main/studio/session/view'
import { useProfile } from '../../shell/profile-store'
import { ask } from '../../shell/prompts'

type Ros = NonNullable<SessionView['ros']>

defineProps<{ ros: Ros }>()
const store = useProfile()

async function toggle({ id, label, on, conflict }: Ros['outputs'][number]): Promise<void> {
  if (!on && conflict) {
    const text = `${conflict} With two publishers, the robot’s nodes get both in turn, and may steer by the wrong one.`
    if (!(await ask({ title: 'Publish it as well?', text, choices: ['Publish anyway'] }))) return
  }
  await store.edit(`switch ${on ? 'off' : 'on'} ${label}`, { path: ['ros', 'publish', id], value: !on })
}
</script>

<template>
  <div class="stack">
    <div class="row">
      <p class="muted grow">Nothing reaches the robot until you switch it on.</p>
      <p>
        Fusion node: <strong>{{ ros.lifecycle }}</strong>
      </p>
    </div>
    <div class="grow scroll">
      <table class="table" aria-label="Outputs">
        <thead>
          <tr>
            <th>Publish</th>
            <th class="wide">Output</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="output in ros.outputs" :key="output.id">
            <td>
              <button
                class="plain row switch"
                role="switch"
                :aria-checked="output.on"
                :aria-label="output.label"
                :aria-describedby="output.conflict ? `conflict-${output.id}` : undefined"
                @click="toggle(output)"
              >
                <span class="track" />{{ output.on ? 'On' : 'Off' }}
              </button>
            </td>
            <th scope="row" class="wide">
              <div class="row">
                <span class="grow clip">{{ output.label }}</span>
                <code class="clip muted" :title="output.target">{{ output.target }}</code>
              </div>
              <p v-if="output.conflict" :id="`conflict-${output.id}`" class="row small conflict">
                <TriangleAlert :size="14" role="img" aria-label="Conflict" />{{ output.conflict }}
              </p>
            </th>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.switch {
  width: 64px;
  height: 26px;
  border-radius: var(--radius);
}
.track {
  flex: none;
  width: 32px;
  padding: 2px;
  border-radius: 9px;
  background: var(--line-strong);
}
.track::before {
  display: block;
  width: 14px;
  height: 14px;
  border-radius: 50%;
  background: var(--surface);
  content: '';
  transition: translate 0.1s;
}
[aria-checked='true'] .track {
  background: var(--accent);
}
[aria-checked='true'] .track::before {
  translate: 14px;
}
.conflict {
  color: var(--warning);
  overflow-wrap: anywhere;
}
</style>
