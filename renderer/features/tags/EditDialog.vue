<script setup lang="ts">
import { computed, ref } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import CheckField from '../../components/CheckField.vue'
import LengthField from '../../components/LengthField.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import SelectField from '../../components/SelectField.vue'
import TextField from '../../components/TextField.vue'
import { count } from '../../../main/text/format'
import { FLAT_ON_FLOOR } from './columns'
import { FAMILIES } from './pictures'
import PlacementFields from './PlacementFields.vue'
import { countedName, idsText, KIND_LABELS, parseIds, type Kind, type TagRow } from './rows'
import { useTags } from './store'

const { rows } = defineProps<{ rows: TagRow[] }>()
const emit = defineEmits<{ close: [] }>()
const tags = useTags()

/** One tag shows its values. For several, a field that is left empty changes nothing. */
const one = rows.length === 1 ? rows[0] : undefined
const unchanged = rows.length > 1 ? 'Unchanged' : 'None'
const range = ref(idsText(rows.map(({ id }) => id)))
const kind = ref<Kind | ''>(one?.kind ?? '')
const family = ref(one?.family ?? '')
const size = ref(one?.size ?? null)
const name = ref(one?.name ?? '')
const frame = ref(one?.frame ?? '')
const counting = ref(true)
const surveyed = ref(Boolean(one?.pose))
const pose = ref(one?.pose ?? FLAT_ON_FLOOR)
const tried = ref(false)

const ids = computed(() => parseIds(range.value))
const countable = computed(() => (ids.value?.length ?? 0) > 1 && /\d$/.test(name.value))
const kinds = [
  { value: '', label: unchanged },
  ...Object.entries(KIND_LABELS).map(([value, label]) => ({ value, label })),
]
const families = [...new Set([family.value, ...FAMILIES])].map((value) => ({
  value,
  label: value || (rows.length ? unchanged : 'Default'),
}))

async function submit(): Promise<void> {
  tried.value = true
  if (!ids.value) return
  const empty = one ? null : undefined
  await tags.change(
    ids.value.map((id, at) => ({
      id,
      family: family.value || undefined,
      kind: kind.value || empty,
      size: size.value ?? empty,
      name: (countable.value && counting.value ? countedName(name.value, at) : name.value) || empty,
      frame: frame.value || empty,
      pose: surveyed.value && kind.value !== 'robot' ? pose.value : empty,
    })),
  )
  if (rows.length === 0) tags.showing = 'all'
  emit('close')
}
</script>

<template>
  <AppDialog
    :title="one ? `Tag ${one.id}` : rows.length ? `Edit ${count(rows.length, 'tag')}` : 'Add tags'"
    @close="emit('close')"
    @submit="submit"
  >
    <TextField v-if="!one" v-model="range" label="Ids" placeholder="300-399, 402" />
    <NoticeBox v-if="tried && !ids" level="error">Type up to 10,000 ids, as in 300-399, 402.</NoticeBox>
    <div class="fields">
      <SelectField v-model="kind" label="Kind" :options="kinds" />
      <SelectField v-model="family" label="Family" :options="families" />
      <LengthField v-model="size" label="Size" optional positive :placeholder="unchanged" />
    </div>
    <div class="fields">
      <TextField v-model="name" label="Name" :placeholder="unchanged" />
      <TextField v-if="one" v-model="frame" label="TF frame" placeholder="The default of apriltag_ros" />
    </div>
    <CheckField v-if="countable" v-model="counting" :label="`Count up: ${name}, ${countedName(name, 1)} …`" />
    <template v-if="one && kind !== 'robot'">
      <CheckField v-model="surveyed" label="Its pose on the map was surveyed" />
      <PlacementFields v-if="surveyed" v-model="pose" />
    </template>
    <template #actions>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton kind="primary" type="submit">{{ rows.length ? 'Change' : 'Add' }}</AppButton>
    </template>
  </AppDialog>
</template>
