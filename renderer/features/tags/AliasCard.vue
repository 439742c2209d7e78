<script setup lang="ts">
import { Link, X } from '@lucide/vue'
import { ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { useProfile } from '../../shell/profile-store'
import { useTags } from './store'

const tags = useTags()
const store = useProfile()
const draft = ref<{ from: string; to: string; tried?: boolean } | null>(null)

async function join(): Promise<void> {
  if (!draft.value) return
  const { from, to } = draft.value
  draft.value.tried = true
  if (!from) return
  await tags.fix({ type: 'alias', from, to })
  draft.value = null
}
</script>

<template>
  <section
    v-if="tags.robots.length || Object.keys(tags.config.aliases).length"
    class="card stack"
    aria-label="Aliases"
  >
    <h3>One robot, two names</h3>
    <p v-for="(to, from) in tags.config.aliases" :key="from" class="row">
      <span class="grow clip">{{ from }} is {{ to }}</span>
      <AppButton
        kind="quiet"
        :icon="X"
        :label="`Part ${from} from ${to}`"
        @click="store.edit('remove the alias', { path: ['tags', 'aliases', from] })"
      />
    </p>
    <div>
      <AppButton
        :icon="Link"
        :disabled="!tags.robots.length"
        @click="draft = { from: '', to: tags.robots[0] }"
        >Join two names…</AppButton
      >
    </div>
    <AppDialog v-if="draft" title="Join two names" @close="draft = null" @submit="join">
      <div class="fields">
        <TextField v-model="draft.from" label="The name in the data" />
        <SelectField
          v-model="draft.to"
          label="Stands for"
          :options="tags.robots.map((name) => ({ value: name, label: name }))"
        />
      </div>
      <NoticeBox v-if="draft.tried && !draft.from" level="error">Type the name that the data uses.</NoticeBox>
      <template #actions>
        <AppButton @click="draft = null">Cancel</AppButton>
        <AppButton kind="primary" type="submit">Join</AppButton>
      </template>
    </AppDialog>
  </section>
</template>
