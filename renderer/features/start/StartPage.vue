<script setup lang="ts">
import { Cable, FileText, FolderOpen, Play, Ruler } from '@lucide/vue'
import logo from '../../../resources/icon.svg'
import AppButton from '../../components/AppButton.vue'
import { fileName } from '../../../main/text/format'
import { openAnyFile } from '../../shell/open-files'
import { useProfile } from '../../shell/profile-store'
import { useSession } from '../../shell/session-store'
import { useShell } from '../../shell/store'
import { useMaps } from '../map/store'
import { useWheels } from '../wheels/store'

const shell = useShell()
const store = useProfile()
const session = useSession()
const wheels = useWheels()

async function startSimulator(): Promise<void> {
  if (await session.startSimulator()) useMaps().show('live')
}

const STARTS = [
  {
    icon: Play,
    title: 'Simulated robot',
    text: 'Watch it map an office, and try every page on it.',
    run: startSimulator,
  },
  {
    icon: FolderOpen,
    title: 'Open a file',
    text: 'A profile, a ROS recording, a map, or run tables from motion capture.',
    run: openAnyFile,
  },
  {
    icon: Cable,
    title: 'Real robot',
    text: 'Connect it, and calibrate it by its laser or a tape measure.',
    run: () => shell.showRobot('connection'),
  },
]

async function openRecent(path: string): Promise<void> {
  if (path === store.state.path) shell.showRobot('profile')
  else await store.open(path)
}
</script>

<template>
  <div class="start scroll">
    <div class="column stack">
      <div class="brand row">
        <img :src="logo" alt="" width="56" height="56" />
        <div>
          <h1>Wheelwright</h1>
          <p class="muted">Measure your robot’s wheels, and know how far to trust the numbers.</p>
        </div>
      </div>
      <div class="starts">
        <button
          v-for="{ icon, title, text, run } in STARTS"
          :key="title"
          class="plain tile stack"
          @click="run()"
        >
          <span class="badge"><component :is="icon" :size="20" aria-hidden="true" /></span>
          <strong>{{ title }}</strong>
          <span class="muted">{{ text }}</span>
        </button>
      </div>
      <div class="row">
        <AppButton :icon="Ruler" @click="wheels.openExample">See an example calibration</AppButton>
        <span class="grow" />
        <p class="muted small">You can drop files anywhere on this window.</p>
      </div>
      <section v-if="store.state.recent.length > 0" class="stack recent">
        <h2>Recent profiles</h2>
        <ul>
          <li v-for="path in store.state.recent.slice(0, 5)" :key="path">
            <button class="plain row" @click="openRecent(path)">
              <FileText :size="16" class="muted" aria-hidden="true" />
              <strong class="number">{{ fileName(path) }}</strong>
              <span class="muted small clip">{{ path }}</span>
            </button>
          </li>
        </ul>
      </section>
    </div>
  </div>
</template>

<style scoped>
.start {
  display: flex;
  height: 100%;
  padding: var(--s6);
}
.column {
  gap: var(--s5);
  width: 840px;
  max-width: 100%;
  margin: auto;
}
.brand {
  gap: var(--s4);
}
h1 {
  font-size: var(--text-xxl);
}
.starts {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: var(--s4);
}
.tile {
  gap: var(--s1);
  padding: var(--s5);
  border: 1px solid var(--line);
  border-radius: var(--radius-l);
  background: var(--surface);
}
.tile:hover {
  border-color: var(--accent);
}
.tile strong {
  font-size: var(--text-l);
}
.badge {
  display: grid;
  place-items: center;
  width: 40px;
  height: 40px;
  margin-bottom: var(--s3);
  border-radius: var(--radius-l);
  background: var(--accent-soft);
  color: var(--accent-text);
}
.recent {
  gap: var(--s2);
}
.recent button {
  width: 100%;
  padding: 6px var(--s2);
  border-radius: var(--radius);
}
.recent button:hover {
  background: var(--raised);
}
</style>
